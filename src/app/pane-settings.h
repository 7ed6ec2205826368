/* What a pane shows of its `[pane]` group. */
#pragma once

#include "views/view.h"

/* A copy of pane @index that suits @problem. When another problem has been typed over the one that
 * the pane was made for, the copy has a view that fits and no names that have gone, and @remark
 * (which may be NULL) says so. The document stays as it is. */
UovoGroup *uovo_pane_settings_resolve(const UovoDocument *document, size_t index,
                                      UovoProblem *problem, char **remark);

/* Gives @pane the keys of @settings, and no others. */
void uovo_pane_settings_adopt(UovoGroup *pane, const UovoGroup *settings);

/* Changes the view, which drops its options and the zoom. */
void uovo_pane_settings_set_view(UovoGroup *pane, const UovoView *view);

/* NULL when the group names no view that there is. */
const UovoView *uovo_pane_settings_view(const UovoGroup *pane);

/* A view that fits @problem, and if possible one that no pane has yet. */
const UovoView *uovo_pane_settings_suggest(const UovoDocument *document,
                                           const UovoProblem *problem);

/* Builds the pane's figure, on any thread. Leave the request's view unset. Where the view does not
 * fit or an option is bad, the figure says why; bad formulas give way to the view's own choice.
 * NULL only when cancelled. */
UovoFigure *uovo_pane_settings_build(UovoViewRequest *request);
