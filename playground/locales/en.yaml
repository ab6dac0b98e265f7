# This copy and its translations are model-written.
intro:
  headline: Every good idea deserves an address.
  domain: your-idea.example
  offer: '{years, plural, one {Your first year is} other {Your first # years are}} on us.'
price:
  caption: A good name for less.
  sale: '{rate, number, percent} off {count, plural, one {# extension} other {# extensions}}'
  term: a year, tax included
  code: With the code
  note: Sample prices, made up for this demo.
  line: Use the code, and pay a quarter less.
code:
  caption: Or claim it with a few lines of code.
  line: A few lines of code, and it is yours.
chapters:
  idea: The idea
  price: The price
  code: The code
video:
  title: An address for your idea
  description: What a domain costs, and how to claim one with a few lines of code.
