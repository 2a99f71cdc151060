<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="en" background="#0b0e13"
        description="A full speller in English.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="Write"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="Call"
          does="call"/>

  <page name="write" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Home" opens="home"/>
    <target id="undo" label="Undo" key="undo"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="suggestion-3" key="suggestion"/>
    <target id="suggestion-4" key="suggestion"/>
    <target id="backspace" label="Delete" key="backspace"/>
    <target id="rest" icon="moon" label="Rest" does="rest"/>
    <keys>A B C D E F G H</keys>
    <keys>I J K L M N O P</keys>
    <keys>Q R S T U V W X</keys>
    <keys>Y Z</keys>
    <target id="again" label="Again" key="again"/>
    <target id="space" label="Space" key="space"/>
    <keys>.</keys>
    <keys>'</keys>
    <target id="more" label="More" opens="write-more"/>
    <target id="speak" label="Speak" key="speak"/>
  </page>

  <page name="write-more" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Home" opens="home"/>
    <target id="undo" label="Undo" key="undo"/>
    <target id="word-left" label="Word left" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="word-right" label="Word right" key="word-right"/>
    <target id="backspace" label="Delete" key="backspace"/>
    <target id="delete-word" label="Delete word" key="delete-word"/>
    <keys>1 2 3 4 5</keys>
    <keys opens="write">, ? !</keys>
    <keys>6 7 8 9 0</keys>
    <keys opens="write">- : @</keys>
    <keys key="accent" opens="write">´ ` ^ ¨ ~ ¸</keys>
    <target id="capital" label="Capital" key="capital" opens="write"/>
    <target id="new-line" label="New line" key="new-line" opens="write"/>
    <keys>/ ( ) .</keys>
    <target id="space" label="Space" key="space"/>
    <target id="clear" label="Clear all" key="clear"/>
    <target id="earlier" icon="bubble" label="Said before" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="Letters" opens="write"/>
  </page>

  <page name="write-earlier" columns="3" rows="3" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="Home" opens="home"/>
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="letters" icon="pencil" label="Letters" opens="write"/>
  </page>
</layout>
