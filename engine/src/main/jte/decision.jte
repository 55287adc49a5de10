@import dev.noodle.control.ControlAction.OnOrder
@param OrderPages.OrderModel model
!{var order = model.order(); var waits = model.waitsFor(); var working = !order.running().isEmpty(); var review = waits.equals("review") && model.reviewable();}
<div id="decision" class="card decision ${model.reviewable() ? "ask" : DisplayFormats.tone(model.state()).equals("bad") ? "bad" : "calm"}">
  <p class="${working ? "activity" : "reason"}">@template.words(model.reason())</p>
  @if(model.outdated())
    <p id="outdated" class="notice ask">The work has changed since you opened this diff. <a href="${model.link("?tab=changes")}">Show the new one</a></p>
  @endif
  @if(order.ending() != null)
    <div class="buttons">
      @template.act(action = OnOrder.RETRY, label = "Retry", order = order.id(), look = "primary")
      <span class="hint">It goes on from the work on <code>${order.assignment().branch()}</code>.</span>
    </div>
  @else
    <form id="message" hx-post="/api/control" data-then="${model.tab().equals("changes") ? model.link("?tab=activity") : null}">
      <input type="hidden" name="action" value="${(model.reviewable() ? OnOrder.REQUEST_CHANGES : OnOrder.STEER).word()}">
      <input type="hidden" name="order_id" value="${order.id()}">
      <textarea name="prompt" rows="1" aria-label="Message to the agent" placeholder="${waits.equals("question") ? "Your answer" : review ? "What should change? You can also click a line number in the diff." : working ? "Steer the agent. Its session restarts with your message, and keeps its work." : "A message for the agent"}"></textarea>
    </form>
    <div id="choices" class="buttons">
      @if(review && !model.tab().equals("changes"))
        <a class="button primary" href="${model.link("?tab=changes")}">Review the changes</a>
      @endif
      @if(model.reviewable())
        @template.act(action = OnOrder.ACCEPT, label = review ? "Accept" : waits.equals("checkpoint") ? "Done, go on" : "Go on", order = order.id(), value = model.shownPatch(), look = waits.equals("checkpoint") || (review && model.tab().equals("changes")) ? "primary" : "plain")
      @elseif(waits.equals("start"))
        @template.act(action = OnOrder.RUN, label = "Start", order = order.id(), look = "primary")
      @elseif(waits.equals("stalled"))
        @template.act(action = OnOrder.RETRY, label = "Retry", order = order.id(), look = "primary")
      @endif
      <button id="send" form="message" class="${waits.equals("question") ? "primary" : "plain"}">${waits.equals("question") ? "Answer" : model.reviewable() ? "Request changes" : "Steer"}</button>
      <span class="gap"></span>
      <span class="hint">Keeps the branch@if(order.assignment().todo() != null), holds the todo@endif</span>
      @template.act(action = model.reviewable() ? OnOrder.REJECT : OnOrder.CANCEL, label = model.reviewable() ? "Reject" : "Cancel", order = order.id(), look = "danger")
    </div>
  @endif
</div>
