"""Scenario files, graph import and text exports."""
