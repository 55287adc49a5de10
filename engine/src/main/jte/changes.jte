@import dev.noodle.files.Plurals
@param OrderModel model
@param OrderModel.Changes changes
!{var diff = changes.diff(); var order = model.order();}
@template.brief(model, changes.brief())
@if(model.kept())
  <div id="pinned" data-pin="${model.pin()}"></div>
@elseif(diff == null)
  <p class="empty">${order.ending() == null ? "Nothing has changed yet." : "It changed nothing."}</p>
@else
  <div id="pinned" class="review" data-pin="${model.pin()}" data-order="${order.id()}" data-comments="${model.view() != null && !model.state().equals("landed") ? "yes" : null}">
    <div class="bar tools">
      <h2>${Plurals.of(diff.files().size(), "file")} <span class="plus">+${diff.added()}</span> <span class="minus">−${diff.removed()}</span></h2>
      @if(model.live())<span class="state busy">as the agent works</span>@endif
      @if(changes.rounds())
        <nav class="segments" aria-label="Which changes">
          <a href="${model.link("?tab=changes")}" aria-current="${changes.since() ? "false" : "page"}">All changes</a>
          <a href="${model.link("?tab=changes&since=review")}" aria-current="${changes.since() ? "page" : "false"}">Since my last review</a>
        </nav>
      @endif
      <span class="gap"></span>
      <button id="split" class="small" data-key="s" aria-pressed="false">Side by side</button>
      @if(!model.live())<a href="${model.link("/patch")}">Raw patch</a>@endif
    </div>
    <nav class="file-list" aria-label="Files">
      @for(var file : diff.files())
        <a href="#${file.anchor()}" title="${file.path()}" class="${file.folded().isEmpty() ? "read" : "folded"}">
          <span class="what"><b>${file.name()}</b> <span>${file.folder()}</span></span>
          <span><span class="plus">+${file.added()}</span> <span class="minus">−${file.removed()}</span></span>
        </a>
      @endfor
    </nav>
    <div>
      <div id="stray"></div>
      @template.diff(diff = diff, more = model.live() ? "" : PageLinks.lines(order.id(), model.changes().commit()), viewable = !model.live())
    </div>
    <template id="comment">
      <div class="comment">
        <p class="hint"></p>
        <textarea form="message" rows="2" dir="auto"></textarea>
        <div class="buttons">
          <button type="button" class="small" data-keep>Keep</button>
          <button type="button" class="small" data-discard>Discard</button>
          <span class="hint">It goes to the agent with your decision.</span>
        </div>
      </div>
    </template>
  </div>
@endif
