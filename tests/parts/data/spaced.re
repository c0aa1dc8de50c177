(?x)
  [a-z]+   # a name
  -[0-9]+  # and a number
