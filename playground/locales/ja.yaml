# These translations are model-written. No native speaker has checked them.
# What is spoken has no kanji, which eSpeak cannot read.
intro:
  headline: いいアイデアには、アドレスを。
  domain: anata-no-idea.example
  offer: '{years, plural, other {最初の#年間}}は無料です。'
price:
  caption: いい名前を、もっとお得に。
  sale: '{count, plural, other {#種類}}のドメインが{rate, number, percent}オフ'
  term: 年額・税込
  code: クーポンコード
  note: 価格はデモ用のサンプルです。
  line: クーポンで、もっとおトクに。
code:
  caption: 数行のコードでも、取得できます。
  line: あとは、コードをかくだけです。
chapters:
  idea: アイデア
  price: 料金
  code: コード
video:
  title: アイデアに、アドレスを
  description: ドメインの料金と、数行のコードで取得する方法を紹介します。
