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
price:
  caption: اسم مميز بسعر أقل.
  sale: >-
    خصم {rate, number, percent} على {count, plural,
    one {امتداد واحد}
    two {امتدادين}
    few {# امتدادات}
    many {# امتدادًا}
    other {# امتداد}}
  term: سنويًا، شامل الضريبة
  code: باستخدام الرمز
  note: أسعار افتراضية لهذا العرض فقط.
  line: استخدم الرمز، ووفّر ربع السعر.
code:
  caption: أو احجزه ببضعة أسطر برمجية.
  line: بضعة أسطر برمجية، ويصبح لك.
chapters:
  idea: الفكرة
  price: السعر
  code: الشيفرة
video:
  title: عنوان لفكرتك
  description: كم يكلّف النطاق، وكيف تحجزه ببضعة أسطر برمجية.
