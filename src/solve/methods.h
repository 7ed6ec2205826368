/* The entries of the table of methods. */
#pragma once

#include "solve/method.h"

extern const UovoMethod uovo_method_auto;
extern const UovoMethod uovo_method_hbvm;
extern const UovoMethod uovo_method_gauss;
extern const UovoMethod uovo_method_equip;
extern const UovoMethod uovo_method_radau;
extern const UovoMethod uovo_method_avf;
extern const UovoMethod uovo_method_discrete_gradient;
extern const UovoMethod uovo_method_gbdf;
extern const UovoMethod uovo_method_gam;
extern const UovoMethod uovo_method_etr;
extern const UovoMethod uovo_method_etr2;
extern const UovoMethod uovo_method_tom;
extern const UovoMethod uovo_method_bdf;
extern const UovoMethod uovo_method_adams_bashforth;
extern const UovoMethod uovo_method_adams_moulton;
extern const UovoMethod uovo_method_two_step_midpoint;
extern const UovoMethod uovo_method_simpson;
extern const UovoMethod uovo_method_euler;
extern const UovoMethod uovo_method_implicit_euler;
extern const UovoMethod uovo_method_trapezoidal;
extern const UovoMethod uovo_method_midpoint;
extern const UovoMethod uovo_method_rk4;
extern const UovoMethod uovo_method_dopri5;
extern const UovoMethod uovo_method_symplectic_euler;
extern const UovoMethod uovo_method_verlet;
extern const UovoMethod uovo_method_lmm;
extern const UovoMethod uovo_method_rk;
extern const UovoMethod uovo_method_forward;
extern const UovoMethod uovo_method_miller;
extern const UovoMethod uovo_method_olver;
