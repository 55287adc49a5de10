@param String todo
@param boolean held
@param String look = "small"
<form hx-post="/api/control">
  <input type="hidden" name="todo" value="${todo}">
  <button class="${look}" name="action" value="${held ? "todo-release" : "todo-hold"}">${held ? "Release" : look.equals("small") ? "Hold" : "Put on hold"}</button>
</form>
