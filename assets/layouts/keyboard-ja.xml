<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="ja" background="#0b0e13"
        description="A full speller in Japanese hiragana.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="書く"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="呼ぶ"
          does="call"/>

  <page name="write" columns="10" rows="6" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="ホーム" opens="home"/>
    <target id="undo" label="元に戻す" key="undo"/>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="suggestion-3" key="suggestion"/>
    <target id="backspace" label="削除" key="backspace"/>
    <keys>。</keys>
    <target id="more" label="その他" opens="write-more"/>
    <target id="speak" label="話す" key="speak"/>
    <target id="rest" icon="moon" label="休む" does="rest"/>
    <keys>あ か さ た な は ま や ら わ</keys>
    <keys>い き し ち に ひ み</keys>
    <keys key="accent">゛</keys>
    <keys>り を</keys>
    <keys>う く す つ ぬ ふ む ゆ る ん</keys>
    <keys>え け せ て ね へ め</keys>
    <keys key="accent">゜</keys>
    <keys>れ ー</keys>
    <keys>お こ そ と の ほ も よ ろ</keys>
    <target id="capital" label="小" key="capital"/>
  </page>

  <page name="write-more" columns="8" rows="5" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="ホーム" opens="home"/>
    <target id="undo" label="元に戻す" key="undo"/>
    <target id="word-left" label="前の語" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="word-right" label="次の語" key="word-right"/>
    <target id="backspace" label="削除" key="backspace"/>
    <target id="delete-word" label="語を削除" key="delete-word"/>
    <keys>1 2 3 4 5</keys>
    <keys opens="write">、 ？ ！</keys>
    <keys>6 7 8 9 0</keys>
    <keys opens="write">「 」 @</keys>
    <keys key="accent" opens="write">゛ ゜</keys>
    <keys>" % &amp; *</keys>
    <target id="capital" label="小" key="capital" opens="write"/>
    <target id="new-line" label="改行" key="new-line" opens="write"/>
    <keys>/ ( ) .</keys>
    <target id="space" label="空白" key="space"/>
    <target id="clear" label="全部消す" key="clear"/>
    <target id="earlier" icon="bubble" label="前の文" opens="write-earlier"/>
    <target id="letters" icon="pencil" label="かな" opens="write"/>
  </page>

  <page name="write-earlier" columns="3" rows="3" top="0.22" background="#0b0e13">
    <target id="home" icon="house" label="ホーム" opens="home"/>
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="letters" icon="pencil" label="かな" opens="write"/>
  </page>
</layout>
