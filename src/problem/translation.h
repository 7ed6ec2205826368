/* Sets up the user's language. Both programs call it first. */
#pragma once

/* Numbers keep their decimal point in every locale, as the language has no decimal comma. */
void uovo_translation_init(void);
