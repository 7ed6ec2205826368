/* Hamiltonian boundary value methods, for the methods that are built on them. */
#pragma once

#include "solve/stepper.h"

/* The fewest nodes with which s terms conserve a polynomial H exactly; 0 if H is no polynomial. */
size_t uovo_hbvm_exact_nodes(const UovoProblem *problem, size_t s);
