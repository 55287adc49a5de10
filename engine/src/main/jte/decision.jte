@import dev.noodle.control.ControlAction.OnOrder
@param OrderModel model
!{var order = model.order(); var waits = model.waitsFor(); var working = !order.running().isEmpty(); var review = model.inReview(); var changes = model.tab().equals("changes");}
!{var retry = order.ending() != null || waits.equals("red"); var question = waits.equals("question"); var activity = changes ? model.link("?tab=activity") : null;}
<section id="decision" aria-label="Your decision" class="card decision ${review ? "docked ask" : model.reviewable() ? "ask" : DisplayFormats.tone(model.state()).equals("bad") || waits.equals("red") ? "bad" : "calm"}">
  @if(question)
    <div class="prose question" tabindex="0">${SafeHtml.said(model.reason())}</div>
  @elseif(!review)
    <p class="${working ? "activity" : "reason"}">@template.words(working ? model.reason() : DisplayFormats.forPage(model.reason()))</p>
  @endif
  @if(model.outdated())
    <p id="outdated" class="notice ask">The work has changed since you opened this diff. <a href="${model.link("?tab=changes")}">Show the new one</a></p>
  @endif
  <form id="message" hx-post="/api/control" data-order="${order.id()}">
    <input type="hidden" name="order_id" value="${order.id()}">
    @if(model.reviewable())<input id="shown" type="hidden" name="value" value="${model.shownPatch()}">@endif
    <textarea id="words" name="prompt" rows="1" dir="auto" data-key="c" data-draft="message ${order.id()}" aria-label="Message to the agent" placeholder="${question ? "Your answer" : review ? "What should change, or why you reject it" : retry ? "A hint for the next try, if you have one" : working ? "Steer the agent. Its session restarts with your message, and keeps its work." : "A message for the agent"}"></textarea>
    <div id="choices" class="buttons">
      @if(review && !changes)
        <a id="to-changes" class="button primary" href="${model.link("?tab=changes")}">Review the changes</a>
      @elseif(model.reviewable())
        <button id="accept" name="action" value="${OnOrder.ACCEPT.word()}" data-focus-key="a" data-approves="yes" data-say="${review ? "Accepted. It lands once its gates pass on " + order.assignment().target() + "." : "It goes on."}" class="${question ? "plain" : "primary"}">${review ? "Accept" : waits.equals("checkpoint") ? "Done, go on" : "Go on"}</button>
      @elseif(waits.equals("start"))
        <button id="start" name="action" value="${OnOrder.RUN.word()}" data-keeps="yes" data-say="It starts as soon as it may." class="primary">Start</button>
      @elseif(waits.equals("stalled") && !retry)
        <button id="unstall" name="action" value="${OnOrder.RETRY.word()}" data-say="It is tried again." class="primary">Retry</button>
      @endif
      @if(retry)
        <button id="retry" name="action" value="${OnOrder.RETRY.word()}" data-default="yes" data-say="It goes back to the agent." data-then="${model.link("?tab=activity")}" class="primary">${waits.equals("red") ? "Retry with the agent" : "Retry"}<span class="count"></span></button>
        <span class="hint">${waits.equals("red") ? "The agent is asked to mend the gates. Or wait: it goes on by itself once they pass." : "It goes on from the work on its branch."}</span>
      @else
        <button id="send" name="action" value="${(model.reviewable() ? OnOrder.REQUEST_CHANGES : OnOrder.STEER).word()}" data-default="yes" data-say="The agent has your message." data-then="${activity}" class="${question ? "primary" : "plain"}">${question ? "Answer" : model.reviewable() ? "Request changes" : "Steer"}<span class="count"></span></button>
      @endif
      <span class="gap"></span>
      @if(order.ending() == null && model.reviewable())
        <button id="reject" name="action" value="${OnOrder.REJECT.word()}" title="Keeps the branch, and puts the todo on hold" data-say="Rejected. The branch is kept${order.assignment().todo() == null ? "" : ", and the todo is on hold"}." class="danger">Reject</button>
      @elseif(order.ending() != null && order.ending().fruitless())
        <button id="dismiss" name="action" value="${OnOrder.DISMISS.word()}" data-keeps="yes" title="Takes it off the list of what needs you" data-say="Dismissed. Its work is kept, and its todo is on hold.">Dismiss</button>
      @elseif(order.ending() == null)
        <button id="cancel" name="action" value="${OnOrder.CANCEL.word()}" data-confirm="Stop this order? Its work is kept on its branch${order.assignment().todo() == null ? "" : ", and the todo is put on hold"}." data-say="Stopped. Retry takes it up again." class="danger">Stop this order</button>
      @endif
      @if(review && model.next() != null)<a id="skip" class="button" data-key="n" href="${PageLinks.order(model.next())}?tab=changes" title="${model.next().title()}">Next review</a>@endif
    </div>
  </form>
</section>
