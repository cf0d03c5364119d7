"""Functions of one variable: how they are written, enclosed, split into smooth pieces and searched."""
