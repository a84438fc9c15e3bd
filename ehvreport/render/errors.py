class RenderError(Exception):
    """A format cannot be made on this machine or with these templates. The message says what to do."""
