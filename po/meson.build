translations = i18n.gettext('uovo', preset: 'glib')
