# These translations are model-written. No native speaker has checked them.
intro:
  headline: Jede gute Idee verdient eine Adresse.
  domain: deine-idee.example
  offer: '{years, plural, one {Das erste Jahr geht} other {Die ersten # Jahre gehen}} auf uns.'
code:
  caption: Oder hol sie dir mit ein paar Zeilen Code.
