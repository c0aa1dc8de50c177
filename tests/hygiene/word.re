[ab]+
