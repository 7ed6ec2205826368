/* Numbers as text. */
#pragma once

/* The shortest text that reads back as exactly @value, with a decimal point in every locale. */
char *uovo_number_to_text(double value);
