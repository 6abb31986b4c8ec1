"""Commands that rebuild the tables which ship beside the model, and the files of names."""
