"""Plain arithmetic on a finished plan: does it keep every constraint, and what are its figures?"""
