<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="ru" background="#0b0e13"
        description="A full speller in Russian.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="Писать"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="Позвать"
          does="call"/>

  <page name="write" columns="9" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Меню" opens="home"/>
    <target id="undo" label="Отменить" key="undo"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="suggestion-3" key="suggestion"/>
    <target id="suggestion-4" key="suggestion"/>
    <target id="suggestion-5" key="suggestion"/>
    <target id="backspace" label="Стереть" key="backspace"/>
    <target id="rest" icon="moon" label="Отдых" does="rest"/>
    <keys>А Б В Г Д Е Ж З И</keys>
    <keys>Й К Л М Н О П Р С</keys>
    <keys>Т У Ф Х Ц Ч Ш Щ Ъ</keys>
    <keys>Ы Ь Э Ю Я</keys>
    <target id="space" label="Пробел" key="space"/>
    <keys>.</keys>
    <target id="more" label="Ещё" opens="write-more"/>
    <target id="speak" label="Сказать" key="speak"/>
  </page>

  <page name="write-more" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Меню" opens="home"/>
    <target id="undo" label="Отменить" key="undo"/>
    <target id="word-left" label="Слово влево" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="word-right" label="Слово вправо" key="word-right"/>
    <target id="backspace" label="Стереть" key="backspace"/>
    <target id="delete-word" label="Стереть слово" key="delete-word"/>
    <keys>1 2 3 4 5</keys>
    <keys opens="write">, ? !</keys>
    <keys>6 7 8 9 0</keys>
    <keys opens="write">- : @</keys>
    <keys key="accent" opens="write">¨</keys>
    <keys>" % &amp; * +</keys>
    <target id="capital" label="Заглавная" key="capital" opens="write"/>
    <target id="new-line" label="Новая строка" key="new-line" opens="write"/>
    <keys>/ ( ) .</keys>
    <target id="space" label="Пробел" key="space"/>
    <target id="clear" label="Стереть всё" key="clear"/>
    <target id="earlier" icon="bubble" label="Прежние фразы" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="Буквы" opens="write"/>
  </page>

  <page name="write-earlier" columns="3" rows="3" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Меню" opens="home"/>
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="letters" icon="pencil" label="Буквы" opens="write"/>
  </page>
</layout>
