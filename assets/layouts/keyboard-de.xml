<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="de" background="#0b0e13"
        description="A full speller in German.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="Schreiben"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="Rufen"
          does="call"/>

  <page name="write" columns="9" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Start" opens="home"/>
    <target id="undo" label="Rückgängig" key="undo"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="suggestion-3" key="suggestion"/>
    <target id="suggestion-4" key="suggestion"/>
    <target id="suggestion-5" key="suggestion"/>
    <target id="backspace" label="Löschen" key="backspace"/>
    <target id="rest" icon="moon" label="Pause" does="rest"/>
    <keys>A B C D E F G H I</keys>
    <keys>J K L M N O P Q R</keys>
    <keys>S T U V W X Y Z Ä</keys>
    <keys>Ö Ü ß</keys>
    <target id="capital" label="Groß/klein" key="capital"/>
    <target id="again" label="Doppelt" key="again"/>
    <target id="space" label="Leer" key="space"/>
    <keys>.</keys>
    <target id="more" label="Mehr" opens="write-more"/>
    <target id="speak" label="Sprechen" key="speak"/>
  </page>

  <page name="write-more" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Start" opens="home"/>
    <target id="undo" label="Rückgängig" key="undo"/>
    <target id="word-left" label="Wort links" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="word-right" label="Wort rechts" key="word-right"/>
    <target id="backspace" label="Löschen" key="backspace"/>
    <target id="delete-word" label="Wort löschen" key="delete-word"/>
    <keys>1 2 3 4 5</keys>
    <keys opens="write">, ? !</keys>
    <keys>6 7 8 9 0</keys>
    <keys opens="write">- ' @</keys>
    <keys key="accent" opens="write">´ ` ^ ¨ ~ ¸</keys>
    <target id="capital" label="Groß/klein" key="capital" opens="write"/>
    <target id="new-line" label="Neue Zeile" key="new-line" opens="write"/>
    <keys>/ ( ) .</keys>
    <target id="space" label="Leer" key="space"/>
    <target id="clear" label="Alles löschen" key="clear"/>
    <target id="earlier" icon="bubble" label="Frühere Sätze" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="Buchstaben" opens="write"/>
  </page>

  <page name="write-earlier" columns="3" rows="3" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Start" opens="home"/>
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="letters" icon="pencil" label="Buchstaben" opens="write"/>
  </page>
</layout>
