"""The systems that the benchmark builds for itself."""
