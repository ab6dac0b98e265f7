# These translations are model-written. No native speaker has checked them.
intro:
  headline: いいアイデアには、アドレスを。
  domain: anata-no-idea.example
  offer: '{years, plural, other {最初の#年間}}は無料です。'
code:
  caption: 数行のコードでも、取得できます。
