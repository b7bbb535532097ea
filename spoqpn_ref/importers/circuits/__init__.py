"""Stim circuits."""
