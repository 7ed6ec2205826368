/* An XPPAUT file on its way to becoming a document. */
#pragma once

#include "problem/document.h"

enum {
  UOVO_XPP_MOST_ARGUMENTS = 20
};

/* A line after joining, and after the expansion of arrays. */
typedef struct {
  char *text;
  int number;      /* in the file */
  int length;      /* of that line of the file, in characters */
  size_t verbatim; /* this many bytes are still in their columns of the file */
} UovoXppLine;

typedef enum {
  UOVO_XPP_COMMENT,
  UOVO_XPP_INITIAL,
  UOVO_XPP_PARAMETER,
  UOVO_XPP_STATE,
  UOVO_XPP_FIXED,
  UOVO_XPP_DERIVED,
  UOVO_XPP_FUNCTION,
  UOVO_XPP_AUX,
} UovoXppKind;

typedef struct {
  UovoXppKind kind;
  size_t index;   /* among the items */
  char *name;     /* as written; the text of a comment */
  char *spelling; /* in the document */
  UovoPlace place;
  const UovoXppLine *line;
  const char *formula; /* the rest of the line */
  GStrv arguments;
  double value; /* of a parameter; the initial value of a state */
} UovoXppItem;

typedef struct {
  char *value;
  UovoPlace place;
} UovoXppOption;

typedef struct {
  GPtrArray *lines;
  GPtrArray *items;    /* in the order of the file */
  GHashTable *names;   /* from lower case to the items that formulas can use */
  GHashTable *columns; /* the same for aux */
  GHashTable *options; /* from the shortest key that XPPAUT takes to UovoXppOption */
  bool done;
  GPtrArray *warnings;
  UovoDiagnostic *error;
} UovoXpp;

UovoXpp *uovo_xpp_new(void);
void uovo_xpp_free(UovoXpp *xpp);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoXpp, uovo_xpp_free)

/* The place of the bytes from @from to @to, or of the whole line where they have moved. */
UovoPlace uovo_xpp_place(const UovoXppLine *line, const char *from, const char *to);
UovoPlace uovo_xpp_whole(const UovoXppLine *line);

/* A warning is given once for a line, however often an array repeats that. */
void uovo_xpp_warn(UovoXpp *xpp, UovoPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Fails with the name of something that only XPPAUT has. */
void uovo_xpp_refuse_feature(UovoXpp *xpp, UovoPlace place, const char *feature);
void uovo_xpp_refuse_undefined(UovoXpp *xpp, UovoPlace place, const char *name);

/* Takes @name. Fails if it is that of an earlier item. */
UovoXppItem *uovo_xpp_add(UovoXpp *xpp, UovoXppKind kind, char *name, UovoPlace place);
UovoXppItem *uovo_xpp_find(GHashTable *table, const char *name);

/* The length of the name that @text starts with, or 0. */
size_t uovo_xpp_name_length(const char *text);

/* Whether @word is the start of one of @spellings, which have spaces between them. */
bool uovo_xpp_begins_one_of(const char *word, const char *spellings);

/* The number that @text starts with, or 0, with a warning if there is more or less than that. */
double uovo_xpp_leading_number(UovoXpp *xpp, const char *text, UovoPlace place);

/* @name, changed if the language would misread it. */
char *uovo_xpp_spell(const UovoXpp *xpp, const char *name);

/* The steps, each of which stops at the first error. */
void uovo_xpp_read_lines(UovoXpp *xpp, const char *text);
void uovo_xpp_read_statement(UovoXpp *xpp, const UovoXppLine *line);
void uovo_xpp_read_options(UovoXpp *xpp, const UovoXppLine *line, const char *text);
void uovo_xpp_append_formula(UovoXpp *xpp, const UovoXppItem *item, GString *text);

/* Adds the run and the panes that the options ask for, and gives the ends of the interval. */
void uovo_xpp_apply_options(UovoXpp *xpp, UovoDocument *document, double interval[2]);
