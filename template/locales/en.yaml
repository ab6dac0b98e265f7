# To add a language, copy this file to one such as fr.yaml, and translate it.
video:
  title: Hello, world
intro:
  caption: '{planets, plural, one {One planet} other {# planets}}, in every language'
