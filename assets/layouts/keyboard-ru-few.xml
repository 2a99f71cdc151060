<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="ru" background="#0b0e13"
        description="A speller in Russian with at most eight large targets. A letter takes two steps.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="Писать"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="Позвать"
          does="call"/>

  <page name="write" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="group-1" label="А Б В Г Д Е Ё" opens="write-1"/>
    <target id="group-2" label="Ж З И Й К Л М" opens="write-2"/>
    <target id="group-3" label="Н О П Р С Т У" opens="write-3"/>
    <target id="group-4" label="Ф Х Ц Ч Ш Щ Ъ" opens="write-4"/>
    <target id="group-5" label="Ы Ь Э Ю Я _ ." opens="write-5"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="backspace" label="Стереть" key="backspace"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-1" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">А Б В Г Д Е Ё</keys>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-2" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">Ж З И Й К Л М</keys>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-3" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">Н О П Р С Т У</keys>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-4" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">Ф Х Ц Ч Ш Щ Ъ</keys>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-5" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">Ы Ь Э Ю Я</keys>
    <target id="space" label="Пробел" key="space" opens="write"/>
    <keys opens="write">.</keys>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-more" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="home" icon="house" label="Меню" opens="home"/>
    <target id="speak" label="Сказать" key="speak"/>
    <target id="call" icon="bell" label="Позвать" does="call"/>
    <target id="edit" label="Правка" opens="write-edit"/>
    <target id="signs" label="1 2 3 , ?" opens="write-signs"/>
    <target id="accents" label="Заглавная" opens="write-accents"/>
    <target id="earlier" icon="bubble" label="Прежние фразы" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="Буквы" opens="write"/>
  </page>

  <page name="write-signs" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">, ? ! - :</keys>
    <target id="low" label="0 1 2 3 4" opens="write-low"/>
    <target id="high" label="5 6 7 8 9" opens="write-high"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-low" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys>0 1 2 3 4</keys>
    <target id="space" label="Пробел" key="space" opens="write"/>
    <target id="letters" icon="pencil" label="Буквы" opens="write"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-high" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys>5 6 7 8 9</keys>
    <target id="space" label="Пробел" key="space" opens="write"/>
    <target id="letters" icon="pencil" label="Буквы" opens="write"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-accents" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="capital" label="Заглавная" key="capital" opens="write"/>
    <keys key="accent" opens="write">¨</keys>
    <gap/>
    <gap/>
    <gap/>
    <gap/>
    <target id="letters" icon="pencil" label="Буквы" opens="write"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-edit" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="undo" label="Отменить" key="undo"/>
    <target id="delete-word" label="Стереть слово" key="delete-word"/>
    <target id="new-line" label="Новая строка" key="new-line" opens="write"/>
    <target id="backspace" label="Стереть" key="backspace"/>
    <target id="word-left" label="Слово влево" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>

  <page name="write-earlier" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="more" label="Ещё" opens="write-more"/>
  </page>
</layout>
