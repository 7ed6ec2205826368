/* Turns typeset characters into the plain ones that the lexer knows, and keeps their places. */
#pragma once

#include "expr/diagnostic.h"

typedef struct {
  gunichar code; /* 0 after the last */
  int line;
  int column;
  unsigned start; /* bytes of the text */
  unsigned end;
} UovoCharacter;

/* Every line end becomes \n and every space ' '; x² becomes x^(2) and ẋ becomes x'. The list is
 * followed by enough zeros to look UOVO_LOOKAHEAD characters ahead. @text is valid UTF-8. */
UovoCharacter *uovo_characters_new(const char *text);

enum {
  UOVO_LOOKAHEAD = 16
};
