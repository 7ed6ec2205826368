#include "config.h"

#include "app/editor.h"

#include "app/completion.h"
#include "app/long-lines.h"
#include "app/syntax.h"
#include "app/theme.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

enum {
  ERROR_DELAY_MS = 500, /* half-typed text is always wrong, so a new error waits for a pause */
  LONGEST_BUTTON_NAME = 16,
  USUAL_COLUMNS = 39, /* in a sidebar of the usual width */
  MOST_MEASURED_LINES = 100,
};

struct _UovoEditor {
  GtkBox parent;

  GtkSourceView *view;
  GtkWidget *hint;
  GtkWidget *long_lines_note;
  GtkWidget *error_bar;
  GtkLabel *error_label;
  GtkButton *slider_button;
  GtkWidget *document_button;

  UovoWorkspace *workspace;
  GtkTextBuffer *buffer;
  GtkTextTag *error_tag;
  char *text;     /* what the buffer holds */
  bool following; /* the buffer is being brought into line with the document */
  bool typing;    /* the document is being brought into line with the buffer */
  guint error_source;
};

G_DEFINE_FINAL_TYPE(UovoEditor, uovo_editor, GTK_TYPE_BOX)

/* A whole file, pasted or typed in */

static bool has_groups(const char *text)
{
  g_autoptr(UovoDocument) document = uovo_document_parse(text, NULL);
  if (!document)
    return false;
  g_autofree char *mathematics = g_strchomp(g_strdup(uovo_document_mathematics(document)));
  g_autofree char *whole = g_strchomp(g_strdup(text));
  return g_str_has_prefix(whole, mathematics) && strchr(whole + strlen(mathematics), '[');
}

static void take_as_document(UovoEditor *self)
{
  if (!has_groups(self->text))
    return;
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  uovo_workspace_replace(self->workspace, uovo_document_parse(self->text, NULL));
}

/* The error */

static void iter_at(UovoEditor *self, GtkTextIter *iter, int line, int column)
{
  gtk_text_buffer_get_iter_at_line_offset(self->buffer, iter, MAX(line - 1, 0), MAX(column - 1, 0));
}

/* An empty place, such as the end of a line, borrows the nearest character so that it shows. */
static void find_place(UovoEditor *self, UovoPlace place, GtkTextIter *start, GtkTextIter *end)
{
  iter_at(self, start, place.line, place.column);
  iter_at(self, end, place.end_line, place.end_column);
  if (gtk_text_iter_compare(start, end) < 0 && !gtk_text_iter_ends_line(start))
    return;

  *end = *start;
  if (!gtk_text_iter_ends_line(end)) {
    gtk_text_iter_forward_char(end);
    return;
  }
  while (gtk_text_iter_backward_char(start) && g_unichar_isspace(gtk_text_iter_get_char(start)))
    continue;
}

static void underline(UovoEditor *self, const UovoDiagnostic *error)
{
  GtkTextIter start;
  GtkTextIter end;

  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->error_tag, &start, &end);
  if (error && error->place.line > 0) {
    find_place(self, error->place, &start, &end);
    gtk_text_buffer_apply_tag(self->buffer, self->error_tag, &start, &end);
  }
}

static void show_error(UovoEditor *self)
{
  bool is_empty = self->text[strspn(self->text, " \t\n")] == '\0';
  const UovoDiagnostic *error = is_empty ? NULL : uovo_workspace_get_error(self->workspace);

  g_clear_handle_id(&self->error_source, g_source_remove);
  if (error || gtk_widget_get_visible(self->error_bar))
    underline(self, error);
  uovo_widget_set_shown(self->error_bar, error != NULL);
  if (!error)
    return;

  g_autofree char *message = uovo_diagnostic_describe(error);
  uovo_label_show_text(self->error_label, message);
  uovo_widget_set_shown(self->document_button, has_groups(self->text));
  uovo_widget_set_shown(GTK_WIDGET(self->slider_button), error->undefined_name != NULL);
  if (error->undefined_name) {
    g_autofree char *name = uovo_text_shorten(error->undefined_name, LONGEST_BUTTON_NAME);
    g_autofree char *escaped = uovo_mnemonic_escape(name);
    /* Translators: the name of a new parameter. */
    g_autofree char *text = g_strdup_printf(_("Make “%s” a _Slider"), escaped);
    gtk_button_set_label(self->slider_button, text);
  }
  if (gtk_widget_is_focus(GTK_WIDGET(self->view)))
    gtk_text_view_scroll_to_mark(GTK_TEXT_VIEW(self->view),
                                 gtk_text_buffer_get_insert(self->buffer), 0, FALSE, 0, 0);
}

static gboolean show_whole_message(GtkLabel *label, G_GNUC_UNUSED int x, G_GNUC_UNUSED int y,
                                   G_GNUC_UNUSED gboolean by_keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text(tooltip, gtk_label_get_text(label));
  return pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

static gboolean error_due(gpointer self)
{
  show_error(self);
  return G_SOURCE_REMOVE;
}

static void problem_changed(UovoEditor *self)
{
  g_clear_handle_id(&self->error_source, g_source_remove);
  if (self->typing && uovo_workspace_get_error(self->workspace))
    self->error_source = g_timeout_add(ERROR_DELAY_MS, error_due, self);
  else
    show_error(self);
}

void uovo_editor_go_to_error(UovoEditor *self)
{
  const UovoDiagnostic *error = uovo_workspace_get_error(self->workspace);
  GtkTextIter start;

  if (error && error->place.line > 0) {
    iter_at(self, &start, error->place.line, error->place.column);
    gtk_text_buffer_place_cursor(self->buffer, &start);
    gtk_text_view_scroll_mark_onscreen(GTK_TEXT_VIEW(self->view),
                                       gtk_text_buffer_get_insert(self->buffer));
  }
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

/* The new line goes first, after the opening comments, where no open bracket can swallow it. */
static void make_slider(UovoEditor *self)
{
  const UovoDiagnostic *error = uovo_workspace_get_error(self->workspace);
  if (!error || !error->undefined_name)
    return;

  const char *rest = self->text;
  while (*rest == '#' && strchr(rest, '\n'))
    rest = strchr(rest, '\n') + 1;
  g_autofree char *text = g_strdup_printf("%.*s%s = 1\n%s", (int)(rest - self->text), self->text,
                                          error->undefined_name, rest);
  uovo_document_set_mathematics(uovo_workspace_get_document(self->workspace), text);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  uovo_workspace_commit(self->workspace, NULL);
}

/* The text */

static void choose_colouring(UovoEditor *self)
{
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER(self->buffer);
  bool is_affordable = !gtk_widget_get_visible(self->long_lines_note);

  gtk_source_buffer_set_language(buffer, is_affordable ? uovo_syntax_language() : NULL);
  gtk_source_buffer_set_highlight_syntax(buffer, !(uovo_app_theme() & UOVO_THEME_HIGH_CONTRAST));
}

/* Not for the "changed" signal, which comes before the colouring has heard of the edit. */
static void review_lines(UovoEditor *self)
{
  if (self->following)
    return;
  gtk_widget_set_visible(self->long_lines_note, uovo_long_lines_hide(self->buffer, self->text));
  choose_colouring(self);
}

static void set_text(UovoEditor *self, char *text)
{
  g_free(self->text);
  self->text = text;
  gtk_widget_set_visible(self->hint, *text == '\0');
}

static bool is_inside_character(char byte)
{
  return (byte & 0xc0) == 0x80;
}

/* Replaces only the stretch that differs, so the cursor and the scroll position stay. */
static void document_changed(UovoEditor *self)
{
  const char *text = uovo_document_mathematics(uovo_workspace_get_document(self->workspace));
  const char *old = self->text;
  if (g_str_equal(text, old))
    return;

  size_t head = 0;
  size_t old_end = strlen(old);
  size_t new_end = strlen(text);
  while (text[head] == old[head])
    head++;
  while (is_inside_character(old[head]))
    head--;
  while (old_end > head && new_end > head && old[old_end - 1] == text[new_end - 1]) {
    old_end--;
    new_end--;
  }
  while (is_inside_character(old[old_end])) {
    old_end++;
    new_end++;
  }

  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_iter_at_offset(self->buffer, &start, (int)g_utf8_strlen(old, (gssize)head));
  gtk_text_buffer_get_iter_at_offset(self->buffer, &end, (int)g_utf8_strlen(old, (gssize)old_end));
  self->following = true;
  gtk_source_completion_block_interactive(gtk_source_view_get_completion(self->view));
  gtk_text_buffer_delete(self->buffer, &start, &end);
  gtk_text_buffer_insert(self->buffer, &start, text + head, (int)(new_end - head));
  gtk_source_completion_unblock_interactive(gtk_source_view_get_completion(self->view));
  self->following = false;
  set_text(self, g_strdup(text));
  review_lines(self);
}

static void buffer_changed(UovoEditor *self)
{
  GtkTextIter start;
  GtkTextIter end;
  if (self->following)
    return;

  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  set_text(self, gtk_text_buffer_get_text(self->buffer, &start, &end, TRUE));
  self->typing = true;
  uovo_workspace_type(self->workspace, self->text);
  self->typing = false;
}

/* An estimate, as it is wanted before the text is first laid out. */
int uovo_editor_measure_text(UovoEditor *self)
{
  GtkTextView *view = GTK_TEXT_VIEW(self->view);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(view), "x");
  GtkTextIter iter;
  int line_height = 0;
  int lines = 2;

  pango_layout_get_pixel_size(layout, NULL, &line_height);
  gtk_text_buffer_get_start_iter(self->buffer, &iter);
  do
    lines += 1 + (gtk_text_iter_get_chars_in_line(&iter) - 1) / USUAL_COLUMNS;
  while (lines < MOST_MEASURED_LINES && gtk_text_iter_forward_line(&iter));
  return lines * line_height + gtk_text_view_get_top_margin(view);
}

void uovo_editor_rewind(UovoEditor *self)
{
  GtkTextIter start;

  gtk_text_buffer_get_start_iter(self->buffer, &start);
  gtk_text_buffer_place_cursor(self->buffer, &start);
  gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)), 0);
}

/* The widget */

static void theme_changed(GtkWidget *widget)
{
  UovoEditor *self = UOVO_EDITOR(widget);
  GdkRGBA red = uovo_app_theme_rgba(uovo_app_theme(), UOVO_INK(BAD));
  GdkRGBA tint = {red.red, red.green, red.blue, 0.15F};

  gtk_source_buffer_set_style_scheme(GTK_SOURCE_BUFFER(self->buffer),
                                     uovo_syntax_scheme(uovo_app_theme() & UOVO_THEME_DARK));
  choose_colouring(self);
  g_object_set(self->error_tag, "underline-rgba", &red, "background-rgba", &tint, NULL);
}

static gboolean uovo_editor_grab_focus(GtkWidget *widget)
{
  return gtk_widget_grab_focus(GTK_WIDGET(UOVO_EDITOR(widget)->view));
}

static void uovo_editor_dispose(GObject *object)
{
  UovoEditor *self = UOVO_EDITOR(object);

  g_clear_handle_id(&self->error_source, g_source_remove);
  G_OBJECT_CLASS(uovo_editor_parent_class)->dispose(object);
}

static void uovo_editor_finalize(GObject *object)
{
  UovoEditor *self = UOVO_EDITOR(object);

  g_object_unref(self->workspace);
  g_free(self->text);
  G_OBJECT_CLASS(uovo_editor_parent_class)->finalize(object);
}

static void uovo_editor_class_init(UovoEditorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = uovo_editor_dispose;
  G_OBJECT_CLASS(class)->finalize = uovo_editor_finalize;
  widget_class->grab_focus = uovo_editor_grab_focus;

  g_type_ensure(GTK_SOURCE_TYPE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/editor.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, view);
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, hint);
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, long_lines_note);
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, error_bar);
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, error_label);
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, slider_button);
  gtk_widget_class_bind_template_child(widget_class, UovoEditor, document_button);
  gtk_widget_class_bind_template_callback(widget_class, take_as_document);
  gtk_widget_class_bind_template_callback(widget_class, make_slider);
  gtk_widget_class_bind_template_callback(widget_class, uovo_editor_go_to_error);
  gtk_widget_class_bind_template_callback(widget_class, show_whole_message);
}

static void uovo_editor_init(UovoEditor *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->text = g_strdup("");
  self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view));
  self->error_tag =
      gtk_text_buffer_create_tag(self->buffer, "error", "underline", PANGO_UNDERLINE_ERROR, NULL);

  /* The workspace's undo covers the text, along with everything else. */
  gtk_text_buffer_set_enable_undo(self->buffer, FALSE);
  theme_changed(GTK_WIDGET(self));
  uovo_app_theme_watch(GTK_WIDGET(self), theme_changed);
}

GtkWidget *uovo_editor_new(UovoWorkspace *workspace)
{
  UovoEditor *self = g_object_new(UOVO_TYPE_EDITOR, NULL);
  g_autoptr(GtkSourceCompletionProvider) provider = uovo_completion_new(workspace);
  GtkSourceCompletion *completion = gtk_source_view_get_completion(self->view);

  self->workspace = g_object_ref(workspace);
  g_object_set(completion, "show-icons", FALSE, NULL);
  gtk_source_completion_add_provider(completion, provider);

  g_signal_connect_object(self->buffer, "changed", G_CALLBACK(buffer_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->buffer, "insert-text", G_CALLBACK(review_lines), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object(self->buffer, "delete-range", G_CALLBACK(review_lines), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object(self->buffer, "paste-done", G_CALLBACK(take_as_document), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(workspace, "changed", G_CALLBACK(document_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(workspace, "problem-changed", G_CALLBACK(problem_changed), self,
                          G_CONNECT_SWAPPED);
  document_changed(self);
  show_error(self);
  return GTK_WIDGET(self);
}
