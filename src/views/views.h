/* The entries of the table of views. */
#pragma once

#include "views/view.h"

extern const UovoView uovo_view_phase;
extern const UovoView uovo_view_solution;
extern const UovoView uovo_view_drift;
extern const UovoView uovo_view_stiffness;
extern const UovoView uovo_view_error;
extern const UovoView uovo_view_steps;
extern const UovoView uovo_view_field;
extern const UovoView uovo_view_stability;
extern const UovoView uovo_view_roots;
extern const UovoView uovo_view_conditioning;
extern const UovoView uovo_view_sigma_sweep;
extern const UovoView uovo_view_mesh;
extern const UovoView uovo_view_order;
extern const UovoView uovo_view_work_precision;
extern const UovoView uovo_view_poincare;
extern const UovoView uovo_view_area;
extern const UovoView uovo_view_inside_step;
