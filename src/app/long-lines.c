#include "app/long-lines.h"

#define TAG_NAME "past-the-shown-length"

static bool may_have_long_line(const char *text)
{
  for (size_t length = 0; *text; text += length + (text[length] == '\n')) {
    length = strcspn(text, "\n");
    if (length > UOVO_LONGEST_SHOWN_LINE)
      return true;
  }
  return false;
}

bool uovo_long_lines_hide(GtkTextBuffer *buffer, const char *text)
{
  GtkTextTagTable *tags = gtk_text_buffer_get_tag_table(buffer);
  GtkTextTag *tag = gtk_text_tag_table_lookup(tags, TAG_NAME);
  GtkTextIter line;
  bool found = false;

  if (tag)
    gtk_text_tag_table_remove(tags, tag);
  if (!may_have_long_line(text))
    return false;

  tag = gtk_text_buffer_create_tag(buffer, TAG_NAME, "invisible", TRUE, NULL);
  gtk_text_buffer_get_start_iter(buffer, &line);
  do {
    if (gtk_text_iter_get_chars_in_line(&line) <= UOVO_LONGEST_SHOWN_LINE + 1)
      continue;
    GtkTextIter start = line;
    gtk_text_iter_set_line_offset(&start, UOVO_LONGEST_SHOWN_LINE);
    GtkTextIter end = start;
    if (gtk_text_iter_forward_line(&end))
      gtk_text_iter_backward_char(&end);
    gtk_text_buffer_apply_tag(buffer, tag, &start, &end);
    found = true;
  } while (gtk_text_iter_forward_line(&line));
  return found;
}
