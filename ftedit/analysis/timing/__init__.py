"""What depends on when events happen: PRIORITY-AND, the mission's curve, failure frequency."""
