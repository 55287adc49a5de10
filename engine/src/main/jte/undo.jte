@import dev.noodle.control.ControlAction.OnOrder
@import dev.noodle.files.Excerpts
@param OrderModel model
@param java.util.List<String> warnings
!{var order = model.order(); var base = model.changes().mergedInto(); var revert = model.changes().revert(); var news = warnings.stream().filter(warning -> warning.startsWith(order.id() + " ") && warning.matches("(?s).*(?i:revert|take out).*")).toList();}
@if(revert.isPresent())
  <div id="reverted" class="notice ask">
    Its work was taken out again @template.when(revert.get().authored()), by <code>${Excerpts.commit(revert.get().id())}</code>.
    @for(var warning : news)@if(warning.startsWith(order.id() + " is reverted") && warning.contains("\n"))<p class="reason">${DisplayFormats.forPage(warning.substring(warning.indexOf('\n') + 1))}</p>@endif@endfor
  </div>
@elseif(!order.assignment().writesPlan())
  <details id="undo" class="undo">
    <summary class="button">Revert…</summary>
    <form class="card decision" hx-post="/api/control" data-keeps="yes" data-say="It is under way. The outcome shows on this page.">
      <p>This ${base.isPresent() ? "opens a pull request that takes" : "takes"} the order's work out of <code>${base.orElse(order.assignment().target())}</code>, if the gates pass without it. Its record stays@if(order.assignment().todo() != null), and its todo is reopened on hold@endif.</p>
      <input type="hidden" name="action" value="${OnOrder.REVERT.word()}">
      <input type="hidden" name="order_id" value="${order.id()}">
      <textarea name="prompt" rows="1" dir="auto" data-draft="revert ${model.changes().commit()}" aria-label="Why it is reverted" placeholder="Why? The next session on this todo is told."></textarea>
      <div class="buttons">
        <button class="primary">Revert</button>
        <button name="value" value="agent" data-say="A todo is added that asks an agent to revert it." title="Adds a todo for it. This helps after a conflict or a failing gate">Hand it to an agent</button>
      </div>
    </form>
  </details>
  @for(var warning : news)<p class="notice bad refusal">@template.words(DisplayFormats.forPage(warning))</p>@endfor
@endif
