"""Where an unfinished study is heading, if its line stays straight. Never a TI."""
