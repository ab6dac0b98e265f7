# These translations are model-written. No native speaker has checked them.
intro:
  headline: Jede gute Idee verdient eine Adresse.
  domain: deine-idee.example
  offer: '{years, plural, one {Das erste Jahr geht} other {Die ersten # Jahre gehen}} auf uns.'
price:
  caption: Ein guter Name für weniger Geld.
  sale: '{rate, number, percent} Rabatt auf {count, plural, one {# Endung} other {# Endungen}}'
  term: pro Jahr, inkl. MwSt.
  code: Mit dem Code
  note: Beispielpreise, für diese Demo erfunden.
  line: Mit dem Code sparst du ein Viertel.
code:
  caption: Oder hol sie dir mit ein paar Zeilen Code.
  line: Ein paar Zeilen Code, und sie gehört dir.
chapters:
  idea: Die Idee
  price: Der Preis
  code: Der Code
video:
  title: Eine Adresse für deine Idee
  description: Was eine Domain kostet und wie du sie dir mit ein paar Zeilen Code holst.
