@import dev.noodle.files.Plurals
@param Templates.Frame frame
@param java.util.List<PlanPages.Listed> model
@template.layout(frame = frame, content = @`
  <div class="narrow">
    <header class="heading"><h1>Plans</h1></header>
    @if(model.isEmpty())
      <p class="empty">There is no plan. Add a todo with <code>#needs_plan</code>: an agent writes one, another reviews it, and it comes here for you to read. Finished plans are in the <a href="/brain">brain</a>'s archive.</p>
    @else
      <ul class="card rows">
        @for(var listed : model)
          !{var plan = listed.plan();}
          <li>
            <div class="what">
              <h2 class="title"><a href="${PageLinks.plan(plan.name())}">@template.words(plan.title())</a></h2>
              <p class="reason">@template.words(listed.standing())</p>
              <div class="facts">${DisplayFormats.facts(plan.name(), Plurals.of(plan.phases().size(), "phase"), Plurals.of(plan.waves().size(), "wave"))}</div>
            </div>
            <span class="tag ${DisplayFormats.tone(plan.status().label())}">${plan.status().label()}</span>
          </li>
        @endfor
      </ul>
    @endif
  </div>
`)
