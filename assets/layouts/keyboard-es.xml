<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="es" background="#0b0e13"
        description="A full speller in Spanish.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="Escribir"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="Llamar"
          does="call"/>

  <page name="write" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Inicio" opens="home"/>
    <target id="undo" label="Deshacer" key="undo"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="suggestion-3" key="suggestion"/>
    <target id="suggestion-4" key="suggestion"/>
    <target id="backspace" label="Borrar" key="backspace"/>
    <target id="rest" icon="moon" label="Descansar" does="rest"/>
    <keys>A B C D E F G H</keys>
    <keys>I J K L M N Ñ O</keys>
    <keys>P Q R S T U V W</keys>
    <keys>X Y Z</keys>
    <keys key="accent">´</keys>
    <target id="space" label="Espacio" key="space"/>
    <keys>.</keys>
    <target id="more" label="Más" opens="write-more"/>
    <target id="speak" label="Hablar" key="speak"/>
  </page>

  <page name="write-more" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Inicio" opens="home"/>
    <target id="undo" label="Deshacer" key="undo"/>
    <target id="word-left" label="Palabra atrás" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="word-right" label="Palabra adelante" key="word-right"/>
    <target id="backspace" label="Borrar" key="backspace"/>
    <target id="delete-word" label="Borrar palabra" key="delete-word"/>
    <keys>1 2 3 4 5</keys>
    <keys opens="write">, ? !</keys>
    <keys>6 7 8 9 0</keys>
    <keys opens="write">¿ ¡ @</keys>
    <keys key="accent" opens="write">´ ` ^ ¨ ~ ¸</keys>
    <target id="capital" label="Mayúscula" key="capital" opens="write"/>
    <target id="new-line" label="Nueva línea" key="new-line" opens="write"/>
    <keys>/ ( ) .</keys>
    <target id="space" label="Espacio" key="space"/>
    <target id="clear" label="Borrar todo" key="clear"/>
    <target id="earlier" icon="bubble" label="Frases anteriores" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="Letras" opens="write"/>
  </page>

  <page name="write-earlier" columns="3" rows="3" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Inicio" opens="home"/>
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="letters" icon="pencil" label="Letras" opens="write"/>
  </page>
</layout>
