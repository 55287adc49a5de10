@param BoardPage.Part<?> part
@if(!part.all().isEmpty())<a class="more" href="${part.all()}">Show all ${part.size()}</a>@endif
