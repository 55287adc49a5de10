@import dev.noodle.files.Excerpts
@param java.util.List<DiffBlock> blocks
@param String more
@for(var block : blocks)
  @if(block.gap() == null)
    <div class="block${block.paired() ? " paired" : ""}${block.full() ? " full" : ""}">@for(var row : block.rows())<div class="${row.kind()}" data-old="${row.before()}" data-new="${row.after()}"><code>@for(var piece : row.pieces())@if(piece.look().isEmpty())${piece.text()}@else<mark class="${piece.look()}">${piece.text()}</mark>@endif@endfor</code></div>@endfor</div>
  @elseif(!more.isEmpty() || !block.gap().last())
    !{var gap = block.gap(); var link = more + "&before=" + gap.before() + "&after=" + gap.after() + "&count=" + gap.count();}
    <div class="hunk" hx-target="this" hx-swap="outerHTML">
      @if(more.isEmpty())
        <span>${dev.noodle.files.Plurals.of(gap.count(), "unchanged line")}</span>
      @elseif(gap.count() <= DiffBlock.STEP)
        <button hx-get="${link}">↕ Show ${dev.noodle.files.Plurals.of(gap.count(), "line")}</button>
      @else
        @if(gap.after() > 1)<button hx-get="${link}">↓ Show more</button>@endif
        @if(!gap.last())<button hx-get="${link}&up=1">↑ Show more</button><span>${gap.count()} lines</span>@endif
      @endif
      <code>${Excerpts.clipped(gap.heading(), 120)}</code>
    </div>
  @endif
@endfor
