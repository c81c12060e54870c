"""The forecaster: it goes through the recorded days in order, and forecasts each before it learns from it."""
