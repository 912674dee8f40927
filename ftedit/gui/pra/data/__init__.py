"""Failure data that events share: parameters, common-cause groups and outage logs."""
