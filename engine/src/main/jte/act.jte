@param dev.noodle.control.ControlAction action
@param String label
@param String order = null
@param String value = null
@param String look = "plain"
@param String say = null
<form hx-post="/api/control" data-say="${say}">
  <input type="hidden" name="action" value="${action.word()}">
  @if(order != null)<input type="hidden" name="order_id" value="${order}">@endif
  @if(value != null)<input type="hidden" name="value" value="${value}">@endif
  <button class="${look}">${label}</button>
</form>
