/* One `[pane]` group on the screen: a slim header over a plot. */
#pragma once

#include "app/painter.h"
#include "app/plot-view.h"
#include "app/workspace.h"

#define UOVO_TYPE_PANE (uovo_pane_get_type())
G_DECLARE_FINAL_TYPE(UovoPane, uovo_pane, UOVO, PANE, GtkBox)

UovoPane *uovo_pane_new(UovoWorkspace *workspace);

/* Shows the document's pane @index. Call it after each change of the document or the scene. */
void uovo_pane_refresh(UovoPane *self, size_t index);

/* The name of the group that it showed last. */
const char *uovo_pane_get_group_name(UovoPane *self);

void uovo_pane_set_presenting(UovoPane *self, bool presenting);

UovoPainter *uovo_pane_get_painter(UovoPane *self);
UovoPlotView *uovo_pane_get_plot(UovoPane *self);

/* Whether it has yet to show the present scene. */
bool uovo_pane_is_busy(UovoPane *self);

/* Whether it is blank, and its view is a quick one whose picture is on its way. */
bool uovo_pane_expects_picture(UovoPane *self);
