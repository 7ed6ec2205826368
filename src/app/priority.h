/* Keeps background threads out of the window's way. */
#pragma once

/* As nice values: where a core is fought over, four more give 0.4 times the share. */
typedef enum {
  UOVO_PRIORITY_PAINTER = 4,
  UOVO_PRIORITY_SOLVER = 8,
} UovoPriority;

/* Call it once, before there are other threads. */
void uovo_priority_init(void);

/* Lowers the calling thread's priority for good, and that of the threads that it starts. */
void uovo_priority_lower(UovoPriority priority);
