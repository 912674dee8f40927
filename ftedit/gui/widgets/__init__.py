"""Widgets that every feature may use."""
