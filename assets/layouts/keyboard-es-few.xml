<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="es" background="#0b0e13"
        description="A speller in Spanish with at most eight large targets. A letter takes two steps.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="Escribir"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="Llamar"
          does="call"/>

  <page name="write" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="group-1" label="A B C D E F G" opens="write-1"/>
    <target id="group-2" label="H I J K L M N" opens="write-2"/>
    <target id="group-3" label="Ñ O P Q R S T" opens="write-3"/>
    <target id="group-4" label="U V W X Y Z _" opens="write-4"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="backspace" label="Borrar" key="backspace"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-1" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">A B C D E F G</keys>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-2" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">H I J K L M N</keys>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-3" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">Ñ O P Q R S T</keys>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-4" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">U V W X Y Z</keys>
    <target id="space" label="Espacio" key="space" opens="write"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-more" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="home" icon="house" label="Inicio" opens="home"/>
    <target id="speak" label="Hablar" key="speak"/>
    <target id="call" icon="bell" label="Llamar" does="call"/>
    <target id="edit" label="Editar" opens="write-edit"/>
    <target id="signs" label="1 2 3 , ?" opens="write-signs"/>
    <target id="accents" label="Mayúscula, ´ ¨ ¡" opens="write-accents"/>
    <target id="earlier" icon="bubble" label="Frases anteriores" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="Letras" opens="write"/>
  </page>

  <page name="write-signs" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">. , ? ¿ !</keys>
    <target id="low" label="0 1 2 3 4" opens="write-low"/>
    <target id="high" label="5 6 7 8 9" opens="write-high"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-low" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys>0 1 2 3 4</keys>
    <target id="space" label="Espacio" key="space" opens="write"/>
    <target id="letters" icon="pencil" label="Letras" opens="write"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-high" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys>5 6 7 8 9</keys>
    <target id="space" label="Espacio" key="space" opens="write"/>
    <target id="letters" icon="pencil" label="Letras" opens="write"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-accents" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="capital" label="Mayúscula" key="capital" opens="write"/>
    <keys key="accent" opens="write">´ ¨ ~</keys>
    <keys opens="write">¡ ' -</keys>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-edit" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="undo" label="Deshacer" key="undo"/>
    <target id="delete-word" label="Borrar palabra" key="delete-word"/>
    <target id="new-line" label="Nueva línea" key="new-line" opens="write"/>
    <target id="backspace" label="Borrar" key="backspace"/>
    <target id="word-left" label="Palabra atrás" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>

  <page name="write-earlier" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="more" label="Más" opens="write-more"/>
  </page>
</layout>
