/* Work for another thread, whose result comes back on the main loop. */
#pragma once

/* Embed it first in a struct that owns the inputs and the results. */
typedef struct UovoJob UovoJob;
struct UovoJob {
  void (*perform)(UovoJob *job); /* on a worker */
  void (*finish)(UovoJob *job);  /* then on the main thread; it frees the job */
};

/* Starts at once, however many others are running. Call it on the main thread. */
void uovo_job_start(UovoJob *job);
