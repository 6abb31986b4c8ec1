"""The relations that ship with learned patterns."""
