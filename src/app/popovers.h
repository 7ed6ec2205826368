/* Corrections to all popovers, those that the toolkit makes included. */
#pragma once

/* Call it once, after GTK has started. */
void uovo_popovers_init(void);
