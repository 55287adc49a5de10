@import dev.noodle.files.Excerpts
@import dev.noodle.files.Plurals
@param Templates.Frame frame
@param HistoryPage model
!{var total = model.statistics().total(); var days = model.days(); var most = model.mostOrders(); var dearest = model.amount(model.mostSpent());}
@template.layout(frame = frame, content = @`
  <div id="pinned" data-pin="${model.pin()}">
    <header class="heading"><h1>History</h1><div class="facts">The last ${HistoryPage.DAYS} days on ${frame.status().target()}. Orders that have not ended are left out, so today can be less than on the board.</div></header>
    @if(model.latest().isEmpty())
      <p class="empty">No order has landed yet. Each landing and what it cost will show here, read from git.</p>
    @else
      <div class="charts">
        <figure id="landings" class="card">
          <figcaption><b>${total.landed()}</b> landed@if(total.reverted() > 0), ${total.reverted()} reverted@endif@if(total.failed() + total.blocked() > 0), <span class="minus">${total.failed() + total.blocked()} failed</span>@endif<span class="gap"></span>most in a day: ${most}</figcaption>
          <div class="bars">
            @for(var day : days)
              <svg role="img">
                <title>${day.name()}: ${day.landed()} landed, ${day.failed()} failed</title>
                <rect class="bad" width="100%" height="${HistoryPage.percent(day.landed() + day.failed(), most)}"></rect>
                <rect class="good" width="100%" height="${HistoryPage.percent(day.landed(), most)}"></rect>
              </svg>
            @endfor
          </div>
          <div class="axis"><span>${days.get(0).name()}</span><span>${days.get(days.size() / 2).name()}</span><span>today</span></div>
        </figure>
        <figure id="spending" class="card">
          <figcaption>
            @if(dearest == 0)No provider reported a cost.@else<b>${DisplayFormats.cost(model.total())}</b> spent<span class="gap"></span>most in a day: ${DisplayFormats.cost(model.mostSpent())}@endif
          </figcaption>
          <div class="bars">
            @for(var day : days)
              <svg role="img">
                <title>${day.name()}: ${day.spent().dollars()}, ${DisplayFormats.tokens(day.spent().tokens())}</title>
                <rect class="busy" width="100%" height="${HistoryPage.percent(model.amount(day.spent()), dearest)}"></rect>
              </svg>
            @endfor
          </div>
          <div class="axis"><span>${days.get(0).name()}</span><span>${days.get(days.size() / 2).name()}</span><span>today</span></div>
        </figure>
      </div>
      <div class="columns">
        <section>
          <h2>Latest</h2>
          <ul class="card rows tight">
            @for(var entry : model.latest())
              !{var order = entry.order();}
              <li>
                <span class="tag ${DisplayFormats.tone(entry.outcome())}">${entry.outcome()}</span>
                <a class="what" href="${model.superseded(entry) ? null : PageLinks.order(order.id())}">@template.words(DisplayFormats.title(order))</a>
                <span class="why">${DisplayFormats.facts(order.id(), Excerpts.commit(entry.commit()),  DisplayFormats.cost(order.history().spent()))} · @template.when(entry.at())</span>
              </li>
            @endfor
          </ul>
        </section>
        <aside>
          @template.sums("skill", model.statistics().skills())
          @template.sums("provider", model.statistics().providers())
          @if(total.estimated())<p class="hint">Dollars with ~ are estimated from tokens and list prices.</p>@endif
          @if(total.unpriced() > 0 && total.usd() > 0)<p class="hint">The dollars leave out ${Plurals.of(total.unpriced(), "session")} that reported none.</p>@endif
        </aside>
      </div>
    @endif
  </div>
`)
