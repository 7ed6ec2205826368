/* The passes by which a solver of the whole interval came to its mesh. */
#pragma once

#include "solve/run.h"

void uovo_mesh_history_free(UovoMeshHistory *history);
