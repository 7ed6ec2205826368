/* The reference run of a scene, solved once and shared by the views that measure errors. */
#pragma once

#include "views/view.h"

/* It belongs to the scene's memo, and may have failed part of the way. NULL when cancelled. */
const UovoRun *uovo_view_reference(const UovoViewRequest *request, GError **error);
