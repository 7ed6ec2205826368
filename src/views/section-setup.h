/* Which Poincaré section a pane asks for, with defaults that suit the problem. */
#pragma once

#include "analysis/section.h"
#include "views/view.h"

typedef struct {
  UovoSection section;
  char *equation;      /* "q1 = 0"; NULL for a stroboscopic section */
  double until;        /* where the problem's own orbit ends */
  const char *axes[3]; /* the two formulas that are plotted, and NULL */
  int held[2];         /* the states that they are, or -1 */
  UovoEvaluator *plotted;
} UovoSectionSetup;

/* Reads `section`, `direction`, `period`, `origin`, `until`, `x` and `y`. Clear @setup even when it
 * fails. */
bool uovo_section_setup_read(UovoSectionSetup *setup, const UovoViewRequest *request,
                             GError **error);
void uovo_section_setup_clear(UovoSectionSetup *setup);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoSectionSetup, uovo_section_setup_clear)

/* Shades what an orbit with the problem's energy cannot reach, and fits the axes to the rest, where
 * the energy is kept and the section allows it. @inside is a point of the section. */
void uovo_section_add_energy_limit(UovoFigure *figure, const UovoViewRequest *request,
                                   const UovoSectionSetup *setup, const double *inside);
