# This copy and its translations are model-written.
intro:
  headline: Every good idea deserves an address.
  domain: your-idea.example
  offer: '{years, plural, one {Your first year is} other {Your first # years are}} on us.'
code:
  caption: Or claim it with a few lines of code.
