#include "plot/label.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
  MAX_SCRIPT_DEPTH = 2,
};

typedef struct {
  GString *out;
  bool markup;
} Writer;

static const char *const symbols[][2] = {
    {"alpha", "α"}, {"beta", "β"},   {"gamma", "γ"},  {"delta", "δ"}, {"epsilon", "ε"},
    {"eps", "ε"},   {"zeta", "ζ"},   {"eta", "η"},    {"theta", "θ"}, {"iota", "ι"},
    {"kappa", "κ"}, {"lambda", "λ"}, {"mu", "μ"},     {"nu", "ν"},    {"xi", "ξ"},
    {"pi", "π"},    {"rho", "ρ"},    {"sigma", "σ"},  {"tau", "τ"},   {"upsilon", "υ"},
    {"phi", "φ"},   {"chi", "χ"},    {"psi", "ψ"},    {"omega", "ω"}, {"Gamma", "Γ"},
    {"Delta", "Δ"}, {"Theta", "Θ"},  {"Lambda", "Λ"}, {"Xi", "Ξ"},    {"Pi", "Π"},
    {"Sigma", "Σ"}, {"Phi", "Φ"},    {"Psi", "Ψ"},    {"Omega", "Ω"},
};

static void write_formula(Writer *writer, const char *at, const char *end, int depth);

static void write_tag(Writer *writer, const char *tag)
{
  if (writer->markup)
    g_string_append(writer->out, tag);
}

static void write_text(Writer *writer, const char *at, const char *end)
{
  for (; at < end; at++) {
    const char *entity = *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : *at == '&' ? "&amp;" : NULL;
    if (entity && writer->markup)
      g_string_append(writer->out, entity);
    else
      g_string_append_c(writer->out, g_ascii_iscntrl(*at) && *at != '\n' ? ' ' : *at);
  }
}

static const char *skip_letters(const char *at, const char *end)
{
  while (at < end && g_unichar_isalpha(g_utf8_get_char(at)))
    at = g_utf8_next_char(at);
  return at;
}

static const char *skip_digits(const char *at, const char *end, bool with_point)
{
  while (at < end && (g_ascii_isdigit(*at) || (with_point && *at == '.')))
    at++;
  return at;
}

/* The Greek letter that the word spells, or else the word. */
static char *spell(const char *at, const char *stop)
{
  g_autofree char *word = g_strndup(at, stop - at);
  for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++)
    if (g_str_equal(word, symbols[i][0]))
      return g_strdup(symbols[i][1]);
  return g_steal_pointer(&word);
}

static bool starts_with_symbol(const char *at, const char *end)
{
  g_autofree char *shown = spell(at, skip_letters(at, end));
  return g_utf8_strlen(shown, -1) == 1;
}

static const char *write_word(Writer *writer, const char *at, const char *end, int depth)
{
  const char *stop = skip_letters(at, end);
  /* The components of a momentum or a velocity: px, vy. */
  bool component = stop - at == 2 && strchr("pv", at[0]) && strchr("xyz", at[1]);
  g_autofree char *shown = spell(at, stop - component);
  bool italic = g_utf8_strlen(shown, -1) == 1;
  write_tag(writer, italic ? "<i>" : "");
  g_string_append(writer->out, shown);
  write_tag(writer, italic ? "</i>" : "");

  /* Digits after a name are its subscript, unless the name is a function's: log10(x). */
  const char *digits = skip_digits(stop, end, false);
  stop -= component;
  bool subscript =
      digits > stop && depth < MAX_SCRIPT_DEPTH && (italic || digits == end || *digits != '(');
  write_tag(writer, subscript ? "<sub>" : "");
  write_text(writer, stop, digits);
  write_tag(writer, subscript ? "</sub>" : "");

  /* The factors of a product such as "h lambda" stand close. */
  bool product = italic && digits < end && *digits == ' ' && starts_with_symbol(digits + 1, end);
  return digits + product;
}

/* The bracket that closes the one at @at, or NULL. */
static const char *find_closing(const char *at, const char *end)
{
  char open = *at;
  char close = open == '{' ? '}' : ')';
  for (size_t level = 0; at < end; at++) {
    if (*at == open)
      level++;
    else if (*at == close && --level == 0)
      return at;
  }
  return NULL;
}

/* Writes the script that follows the ^ or _ before @at. */
static const char *write_script(Writer *writer, const char *at, const char *end, bool raised,
                                int depth)
{
  const char *stop = at < end && (*at == '{' || *at == '(') ? find_closing(at, end) : NULL;
  const char *next;
  if (stop) {
    at++;
    next = stop + 1;
  } else {
    const char *body = at < end && raised && *at == '-' ? at + 1 : at;
    next = stop = skip_digits(skip_letters(body, end), end, raised);
  }

  if (!writer->markup || stop == at)
    g_string_append_c(writer->out, raised ? '^' : '_');
  if (stop > at) {
    write_tag(writer, raised ? "<sup>" : "<sub>");
    write_formula(writer, at, stop, depth + 1);
    write_tag(writer, raised ? "</sup>" : "</sub>");
  }
  return next;
}

/* Writes 2e-6 with a power of ten. */
static const char *write_number(Writer *writer, const char *at, const char *end, int depth)
{
  const char *stop = skip_digits(at, end, true);
  const char *digits = end - stop >= 2 && g_ascii_tolower(*stop) == 'e'
                           ? stop + (stop[1] == '-' || stop[1] == '+' ? 2 : 1)
                           : end;
  const char *next = skip_digits(digits, end, false);
  if (next == digits || depth == MAX_SCRIPT_DEPTH) {
    stop = next == digits ? stop : next;
    write_text(writer, at, stop);
    return stop;
  }

  if (stop - at != 1 || *at != '1') {
    write_text(writer, at, stop);
    g_string_append(writer->out, "×");
  }
  g_string_append(writer->out, writer->markup ? "10<sup>" : "10^");
  g_string_append(writer->out, stop[1] == '-' ? "−" : "");
  while (*digits == '0' && digits + 1 < next)
    digits++;
  write_text(writer, digits, next);
  write_tag(writer, "</sup>");
  return next;
}

static void write_formula(Writer *writer, const char *at, const char *end, int depth)
{
  while (at < end) {
    bool stars = end - at >= 2 && at[0] == '*' && at[1] == '*';
    const char *sign = *at == '-' ? "−" : *at == '\'' ? "′" : *at == '*' ? "·" : NULL;
    if ((*at == '^' || *at == '_' || stars) && depth < MAX_SCRIPT_DEPTH) {
      at = write_script(writer, at + (stars ? 2 : 1), end, *at != '_', depth);
    } else if (g_ascii_isdigit(*at)) {
      at = write_number(writer, at, end, depth);
    } else if (g_unichar_isalpha(g_utf8_get_char(at))) {
      at = write_word(writer, at, end, depth);
    } else {
      const char *next = g_utf8_next_char(at);
      if (sign)
        g_string_append(writer->out, sign);
      else
        write_text(writer, at, next);
      at = next;
    }
  }
}

static char *convert(const char *label, bool markup)
{
  g_autofree char *valid = g_utf8_make_valid(label ? label : "", -1);
  Writer writer = {g_string_new(NULL), markup};

  for (const char *at = valid; *at;) {
    const char *closing = *at == '$' ? strchr(at + 1, '$') : NULL;
    if (closing) {
      write_formula(&writer, at + 1, closing, 0);
      at = closing + 1;
    } else {
      if (at[0] == '\\' && (at[1] == '$' || at[1] == '\\'))
        at++;
      write_text(&writer, at, at + 1);
      at++;
    }
  }
  return g_string_free(writer.out, FALSE);
}

char *uovo_label_to_markup(const char *label)
{
  return convert(label, true);
}

char *uovo_label_to_text(const char *label)
{
  return convert(label, false);
}

char *uovo_label_formula(const char *formula)
{
  return strchr(formula, '$') ? uovo_label_quote(formula) : g_strconcat("$", formula, "$", NULL);
}

char *uovo_label_quote(const char *text)
{
  GString *label = g_string_new(text);
  g_string_replace(label, "\\", "\\\\", 0);
  g_string_replace(label, "$", "\\$", 0);
  return g_string_free(label, FALSE);
}

static void trim_zeros(char *number)
{
  if (!strchr(number, '.'))
    return;
  char *last = number + strlen(number) - 1;
  while (*last == '0')
    *last-- = '\0';
  if (*last == '.')
    *last = '\0';
}

char *uovo_label_number(double value, int digits)
{
  if (isnan(value))
    return g_strdup("?");
  const char *sign = value < 0 ? "−" : "";
  if (isinf(value))
    return g_strconcat(sign, "∞", NULL);

  char format[16];
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  digits = CLAMP(digits, 1, 17);
  g_snprintf(format, sizeof format, "%%.%de", digits - 1);
  g_ascii_formatd(text, sizeof text, format, fabs(value));
  char *mark = strchr(text, 'e');
  int exponent = (int)g_ascii_strtoll(mark + 1, NULL, 10);

  if (exponent >= -3 && exponent < MAX(5, digits)) {
    g_snprintf(format, sizeof format, "%%.%df", MAX(0, digits - 1 - exponent));
    g_ascii_formatd(text, sizeof text, format, fabs(value));
    trim_zeros(text);
    return g_strconcat(sign, text, NULL);
  }
  *mark = '\0';
  trim_zeros(text);
  if (g_str_equal(text, "1"))
    return g_strdup_printf("%s$10^{%d}$", sign, exponent);
  return g_strdup_printf("%s$%s×10^{%d}$", sign, text, exponent);
}
