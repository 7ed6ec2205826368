/* What each visible run cost and how well it did, with its failure or its note in full. */
#pragma once

#include "app/workspace.h"

#include <adwaita.h>

#define UOVO_TYPE_RESULTS_TABLE (uovo_results_table_get_type())
G_DECLARE_FINAL_TYPE(UovoResultsTable, uovo_results_table, UOVO, RESULTS_TABLE, AdwBin)

void uovo_results_table_bind(UovoResultsTable *self, UovoWorkspace *workspace);
