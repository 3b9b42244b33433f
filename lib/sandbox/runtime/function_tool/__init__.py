"""AutoGen's FunctionTool, on the standard library alone."""
