<dialog id="shortcuts" aria-labelledby="shortcuts-title">
  <form method="dialog" class="bar"><h2 id="shortcuts-title">Keyboard shortcuts</h2><span class="gap"></span><button class="small" autofocus>Close</button></form>
  <dl class="keys">
    <dt><kbd>/</kbd> or <kbd>Ctrl</kbd> <kbd>K</kbd></dt><dd>Find a todo, or a note in the brain</dd>
    <dt><kbd>c</kbd></dt><dd>Add a todo. On an order, write to the agent</dd>
    <dt><kbd>j</kbd> <kbd>k</kbd></dt><dd>The next and the previous item or file</dd>
    <dt><kbd>n</kbd></dt><dd>The next review</dd>
    <dt><kbd>g</kbd> and a letter</dt><dd>Go to the <b>b</b>oard, <b>t</b>odos, <b>p</b>lans, <b>n</b>otes, <b>s</b>kills or <b>h</b>istory</dd>
    <dt><kbd>1</kbd> to <kbd>4</kbd></dt><dd>An order's tabs</dd>
    <dt><kbd>s</kbd></dt><dd>Show a diff side by side, or in one column</dd>
    <dt><kbd>v</kbd></dt><dd>Mark the file as viewed</dd>
    <dt><kbd>↑</kbd> <kbd>↓</kbd> <kbd>Enter</kbd></dt><dd>Pick a line of the file, and comment on it</dd>
    <dt><kbd>a</kbd></dt><dd>Go to Accept, which Enter then presses</dd>
    <dt><kbd>Ctrl</kbd> <kbd>Enter</kbd></dt><dd>Send what you typed</dd>
    <dt><kbd>Esc</kbd></dt><dd>Leave a text box. What you typed is kept</dd>
  </dl>
  <label class="check"><input id="single-keys" type="checkbox" checked> Use the shortcuts of one key</label>
</dialog>
