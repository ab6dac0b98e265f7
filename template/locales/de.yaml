video:
  title: Hallo, Welt
intro:
  caption: '{planets, plural, one {Ein Planet} other {# Planeten}}, in jeder Sprache'
