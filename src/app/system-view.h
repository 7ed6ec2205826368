/* The problem as Uovo understood it. */
#pragma once

#include "problem/problem.h"

#include <gtk/gtk.h>

/* A few words: "Hamiltonian, 4 states". */
char *uovo_system_summary(const UovoProblem *problem);

/* The first-order equations, set as formulas and aligned at their equals signs. */
GtkWidget *uovo_system_view_new(UovoProblem *problem);
