a
café
