"""The tabs under the maps."""
