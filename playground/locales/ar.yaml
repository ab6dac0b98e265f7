# These translations are model-written. No native speaker has checked them.
intro:
  headline: كل فكرة جيدة تستحق عنوانًا.
  domain: fikratak.example
  offer: >-
    {years, plural,
    one {السنة الأولى}
    two {أول سنتين}
    few {أول # سنوات}
    other {أول # سنة}} على حسابنا.
code:
  caption: أو احجزه ببضعة أسطر برمجية.
