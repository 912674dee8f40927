"""All events in one editable grid."""
