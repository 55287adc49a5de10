@param String todo
@param boolean held
@param String look = "small"
@param boolean running = false
<form hx-post="/api/control" data-confirm="${running ? "An agent is working on it. Stop that, and keep its work?" : null}">
  <input type="hidden" name="todo" value="${todo}">
  <button class="${look}" name="action" value="${held ? "todo-release" : "todo-hold"}">${held ? "Release" : look.equals("small") ? "Hold" : "Put on hold"}</button>
</form>
