/* The text of figures.
 *
 * Every string in a figure is a label: plain text, never markup, in which formulas may stand
 * between dollar signs, as in "Error in $q1$". In a formula, single letters are italic, `mu` is
 * Greek, `q1`, `omega_0` and `y_{n+1}` have subscripts, `x^2` and `h^(2s)` have superscripts, `'`
 * is a prime, `-` a minus, `*` a dot and `1e4` a power of ten; longer words such as `sin` stay
 * upright. "\$" is a dollar.
 */
#pragma once

/* The label of a formula or name: "$q1$". */
char *uovo_label_formula(const char *formula);

/* The label that shows the user's own @text, such as a run's name, just as it is. */
char *uovo_label_quote(const char *text);

/* The label of a number with up to @digits digits: "0.25", or "$1.5×10^{-7}$". */
char *uovo_label_number(double value, int digits);

char *uovo_label_to_markup(const char *label); /* for Pango and GtkLabel */
char *uovo_label_to_text(const char *label);   /* for screen readers: no dollars, no markup */
