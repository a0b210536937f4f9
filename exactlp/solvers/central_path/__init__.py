"""Programs by the central path, in a frame that is rescaled exactly."""
