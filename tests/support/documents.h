#pragma once

#include "problem/document.h"

/* Fails the test unless every run succeeds and every pane draws something from keys that its view
 * knows: as the document stands, and at each step of its lesson. */
void assert_document_draws(const UovoDocument *document);
